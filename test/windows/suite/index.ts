import './comparisons';
import './command-line';
import './server';
import './other-machine';

import './comparisons';
import './command-line';
import './server';

/** The analysis worker's entry point. A release build turns this import into a load through V8's code cache. */
void import('./main');

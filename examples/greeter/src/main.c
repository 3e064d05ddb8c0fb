#include <stdio.h>

#include "greeter.h"

int main(void) {
  printf("%s from Greeter %d.%d\n", GREETING, GREETER_VERSION_MAJOR, GREETER_VERSION_MINOR);
  return 0;
}

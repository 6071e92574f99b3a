/* A plugin. Build it with: cc -shared -fPIC -I include examples/plugin/collatz.c -o collatz.so */
#include <stdio.h>

#include "yacas_plugin.h"

/* How many steps it takes to get from n to 1. */
static void steps(const YacasApi *api, YacasCall *call) {
  int64_t n, count = 0;
  if (!api->integer(call, 0, &n) || n < 1) {
    api->fail(call, "expected a positive integer");
    return;
  }
  for (; n != 1; count++) {
    if (n % 2 != 0 && n > (INT64_MAX - 1) / 3) {
      api->fail(call, "the numbers grow too large");
      return;
    }
    n = n % 2 == 0 ? n / 2 : 3 * n + 1;
  }
  api->return_integer(call, count);
}

/* The mean of any number of numbers. */
static void average(const YacasApi *api, YacasCall *call) {
  double total = 0, value;
  for (size_t position = 0; position < api->count(call); position++) {
    if (!api->real(call, position, &value)) {
      api->fail(call, "expected numbers");
      return;
    }
    total += value;
  }
  api->return_real(call, total / (double)api->count(call));
}

/* The step from an odd number, for any expression. */
static void rise(const YacasApi *api, YacasCall *call) {
  char text[1024];
  const char *argument = api->text(call, 0);
  if (argument && snprintf(text, sizeof text, "3*(%s)+1", argument) < (int)sizeof text)
    api->return_expression(call, text);
  else
    api->fail(call, "the argument is too long");
}

const YacasPlugin *yacas_plugin(void) {
  static const YacasFunction functions[] = {
      {"CollatzSteps", 1, steps}, {"CollatzRise", 1, rise}, {"Average", -1, average}, {NULL, 0, NULL}};
  static const YacasPlugin plugin = {YACAS_PLUGIN_VERSION, functions};
  return &plugin;
}

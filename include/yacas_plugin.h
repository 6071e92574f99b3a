/* The interface of a Yacas plugin: a shared library that DllLoad("file") brings in.
 * A plugin needs this header alone, and links against nothing. MIT OR Apache-2.0. */
#ifndef YACAS_PLUGIN_H
#define YACAS_PLUGIN_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* A later version only adds members at the end of YacasApi, and loads the plugins of this one. */
#define YACAS_PLUGIN_VERSION 1

/* One call of a function. It, and every string got from it, lasts until the function returns. */
typedef struct YacasCall YacasCall;

/* Arguments are evaluated, and counted from 0. Text is UTF-8. */
typedef struct {
  size_t (*count)(YacasCall *call);
  /* These give false or NULL if there is no such argument, or if it is of another type. */
  bool (*integer)(YacasCall *call, size_t position, int64_t *value);
  bool (*real)(YacasCall *call, size_t position, double *value);
  const char *(*string)(YacasCall *call, size_t position);
  /* Any argument, as the console shows it. */
  const char *(*text)(YacasCall *call, size_t position);

  /* The last of these that is called decides the outcome; with none it is True. Text is copied. */
  void (*return_integer)(YacasCall *call, int64_t value);
  void (*return_real)(YacasCall *call, double value);
  void (*return_string)(YacasCall *call, const char *value);
  /* The text is parsed and evaluated after the function has returned. */
  void (*return_expression)(YacasCall *call, const char *text);
  void (*fail)(YacasCall *call, const char *message);
} YacasApi;

typedef struct {
  const char *name;
  /* The number of arguments, or -1 for any. */
  int32_t arity;
  void (*body)(const YacasApi *api, YacasCall *call);
} YacasFunction;

typedef struct {
  /* YACAS_PLUGIN_VERSION */
  uint32_t version;
  /* Ends with one whose name is NULL. */
  const YacasFunction *functions;
} YacasPlugin;

/* The one symbol that a plugin exports. What it points to must last. */
#ifdef _WIN32
__declspec(dllexport)
#endif
const YacasPlugin *yacas_plugin(void);

#ifdef __cplusplus
}
#endif
#endif

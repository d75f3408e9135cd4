#pragma once

/// Marks what a shared library exports. The CMake target defines SURVSEL_SHARED for such a library and its users.
#if !defined(SURVSEL_SHARED)
#define SURVSEL_API
#elif !defined(_WIN32)
#define SURVSEL_API __attribute__((visibility("default")))
#elif defined(SURVSEL_BUILDING)
#define SURVSEL_API __declspec(dllexport)
#else
#define SURVSEL_API __declspec(dllimport)
#endif

/* Extensions of C that make the build faster or better checked. Each has a plain C99 form, which
 * SOL_PORTABLE selects, and none may change a result. */
#ifndef SOL_COMPILER_FEATURES_H
#define SOL_COMPILER_FEATURES_H

#if defined(__GNUC__) && !defined(SOL_PORTABLE)
#define SOL_GNU_C 1
#define LIKELY(condition) __builtin_expect(!!(condition), 1)
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#define ALWAYS_INLINE inline __attribute__((always_inline))
#define PREFETCH(address) __builtin_prefetch(address)
#else
#define SOL_GNU_C 0
#define LIKELY(condition) (condition)
#define UNLIKELY(condition) (condition)
#define ALWAYS_INLINE inline
#define PREFETCH(address) ((void)(address))
#endif

/* C99 has no _Static_assert. This is a declaration, which fails to compile if it is false. */
#define STATIC_ASSERT(condition, name) extern const char assert_##name[(condition) ? 1 : -1]

/* These only inform warnings, so the portable build keeps them. */
#if defined(__MINGW32__) && !defined(__clang__) /* where "printf" means Microsoft's */
#define NO_RETURN __attribute__((noreturn))
#define PRINTF_LIKE(string, first) __attribute__((format(gnu_printf, string, first)))
#elif defined(__GNUC__)
#define NO_RETURN __attribute__((noreturn))
#define PRINTF_LIKE(string, first) __attribute__((format(printf, string, first)))
#else
#define NO_RETURN
#define PRINTF_LIKE(string, first)
#endif

#endif

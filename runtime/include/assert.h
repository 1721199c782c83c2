/* `assert`. It has no include guard, because `NDEBUG` may change between inclusions. */

#undef assert

#ifdef NDEBUG
#define assert(condition) ((void)0)
#else
#ifdef __PIC18_ISO__
void __iso_assert(auto const char *__message);
#define __assert_failed __iso_assert
#else
void __pic18_assert(auto const far rom char *__message);
#define __assert_failed __pic18_assert
#endif
#define __assert_text(line) #line
#define __assert_line(line) __assert_text(line)
#define assert(condition) \
  ((condition) ? (void)0 : __assert_failed(__FILE__ ":" __assert_line(__LINE__) \
                                           ": assertion failed: " #condition))
#endif

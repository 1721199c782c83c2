/* Unformatted output. A stream is `_H_USER`, or else the first UART. */
#include <stdio.h>

void _usart_putc(char c);
void _user_putc(char c);
void abort(void);

FILE *stdout = _H_USART;
FILE *stderr = _H_USART;

static void put(char c, FILE *stream) {
  if (stream == _H_USER) _user_putc(c);
  else _usart_putc(c);
}

int putc(char c, FILE *stream) {
  put(c, stream);
  return (unsigned char)c;
}

int __iso_putc(int c, FILE *stream) {
  put(c, stream);
  return (unsigned char)c;
}

int fputc(int c, FILE *stream) {
  put(c, stream);
  return (unsigned char)c;
}

int putchar(int c) {
  put(c, stdout);
  return (unsigned char)c;
}

/* Nothing is buffered. */
int fflush(FILE *stream) {
  return 0;
}

int fputs(const far rom char *text, FILE *stream) {
  char c;
  while ((c = *text++) != '\0') putc(c, stream);
  return 0;
}

int puts(const far rom char *text) {
  fputs(text, stdout);
  putc('\n', stdout);
  return 0;
}

int __iso_fputs(const char *text, FILE *stream) {
  char c;
  while ((c = *text++) != '\0') put(c, stream);
  return 0;
}

int __iso_puts(const char *text) {
  __iso_fputs(text, stdout);
  put('\n', stdout);
  return 0;
}

void __pic18_assert(const far rom char *message) {
  fputs(message, stderr);
  put('\n', stderr);
  abort();
}

void __iso_assert(const char *message) {
  __iso_fputs(message, stderr);
  put('\n', stderr);
  abort();
}

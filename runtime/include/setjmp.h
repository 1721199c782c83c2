/* Jumps out of functions. As in C18 a `jmp_buf` is a structure; under `--iso` it is an array. */
#ifndef __SETJMP_H
#define __SETJMP_H

struct __jump_buffer {
  unsigned int stack_pointer;
  unsigned int frame_pointer;
  unsigned char return_depth;
  unsigned short long return_address;
};

#ifdef __PIC18_ISO__
typedef struct __jump_buffer jmp_buf[1];
#define __jump_buffer_address(buffer) (buffer)
#else
typedef struct __jump_buffer jmp_buf;
#define __jump_buffer_address(buffer) (&(buffer))
#endif

int __pic18_setjmp(auto struct __jump_buffer *__buffer);
void __pic18_longjmp(auto struct __jump_buffer *__buffer, auto int __value);

#define setjmp(buffer) __pic18_setjmp(__jump_buffer_address(buffer))
#define longjmp(buffer, value) __pic18_longjmp(__jump_buffer_address(buffer), value)

#endif

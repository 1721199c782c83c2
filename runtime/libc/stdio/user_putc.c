/* Where `_H_USER` output goes if the program has no `_user_putc` of its own: nowhere. */

int _user_putc(char c) {
  return (unsigned char)c;
}

/* A hook that start-up calls before each call of `main`. A program may define its own. */

void __init(void) {
}

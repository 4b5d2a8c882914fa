# Builds the C files here as "engine", with every warning an error, and sanitizers if cc has them.
sanitizers=-fsanitize=address,undefined
echo 'int main(void) { return 0; }' | cc $sanitizers -x c -o probe - 2>/dev/null && ./probe || sanitizers=
cc -std=c99 -pedantic -Wall -Wextra -Werror $sanitizers -o engine *.c

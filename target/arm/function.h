/* Each function has a section of its own, so that the linker can drop it. */
/* clang-format off */
#define FUNCTION(name) .syntax unified; .section .text.name, "ax", %progbits; .balign 4; ALIAS(name)
#define ALIAS(name) .global name; .type name, %function; name:
#define END_FUNCTION(name) .size name, . - name

/* What the host's processor can do. */
#ifndef INKROM_CPU_H
#define INKROM_CPU_H

/* Nonzero if the processor has AVX2 and the system saves its registers. */
int cpu_has_avx2(void);

#endif

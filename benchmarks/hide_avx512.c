// Makes the process that loads it see a processor without AVX-512. For Linux on x86-64.
//
// Libraries learn what a processor can do from the instruction CPUID. Linux can make that
// instruction raise a signal (see `man arch_prctl`), and the handler here answers in its place.
// So Numba, NumPy, heyoka and JAX each choose as they would on such a processor.

#define _GNU_SOURCE
#include <asm/prctl.h>
#include <cpuid.h>
#include <signal.h>
#include <string.h>
#include <sys/syscall.h>
#include <ucontext.h>
#include <unistd.h>

static const unsigned char CPUID[] = {0x0f, 0xa2};  // the instruction's machine code
static const unsigned EXTENDED_FEATURES = 7;        // the page of answers that lists AVX-512

static int allow_cpuid(int allowed) { return syscall(SYS_arch_prctl, ARCH_SET_CPUID, allowed); }

static void answer(int number, siginfo_t *cause, void *context) {
    greg_t *registers = ((ucontext_t *)context)->uc_mcontext.gregs;
    if (cause->si_code != SI_KERNEL || memcmp((void *)registers[REG_RIP], CPUID, sizeof CPUID)) {
        signal(number, SIG_DFL);  // a real crash, which takes its usual course
        raise(number);
        return;
    }
    unsigned page = registers[REG_RAX], part = registers[REG_RCX], a, b, c, d;
    allow_cpuid(1);
    __cpuid_count(page, part, a, b, c, d);
    allow_cpuid(0);
    if (page == EXTENDED_FEATURES && part == 0) {
        b &= ~(bit_AVX512F | bit_AVX512DQ | bit_AVX512IFMA | bit_AVX512CD | bit_AVX512BW |
               bit_AVX512VL);
        c &= ~(bit_AVX512VBMI | bit_AVX512VBMI2 | bit_AVX512VNNI | bit_AVX512BITALG |
               bit_AVX512VPOPCNTDQ);
        d &= ~(bit_AVX512VP2INTERSECT | bit_AVX512FP16);
    }
    if (page == EXTENDED_FEATURES && part == 1) {
        a &= ~bit_AVX512BF16;
        d &= ~(1u << 19);  // AVX10, which includes AVX-512; older compilers have no name for it
    }
    registers[REG_RAX] = a;
    registers[REG_RBX] = b;
    registers[REG_RCX] = c;
    registers[REG_RDX] = d;
    registers[REG_RIP] += sizeof CPUID;
}

// Returns 0, or -1 where the system does not allow it. Threads that start later inherit the effect.
int hide_avx512(void) {
    struct sigaction action = {.sa_sigaction = answer, .sa_flags = SA_SIGINFO};
    return sigaction(SIGSEGV, &action, NULL) || allow_cpuid(0) ? -1 : 0;
}

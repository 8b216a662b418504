# 1 "gnu.c"
/* Each GNU form of the grammar, as `gcc -E` would leave it. */
#pragma GCC diagnostic push
#ident "a sample"

typedef __builtin_va_list arguments;
__extension__ typedef __signed__ long long wide;
typedef int byte __attribute__((__mode__(byte))), __attribute__((aligned(8))) padded;
typedef float four __attribute((vector_size(4 * sizeof(float))));
typedef unsigned __int128 huge;
typedef __typeof__(sizeof 0) size;

extern int say(const char *__restrict, ...) __asm__("" "printf") __attribute__((__nonnull__(1), , format(printf, 1, 2)));
extern _Complex _Float128 root(_Float64x _Complex, __float128) __attribute__((const)) __attribute__(());
extern __thread __volatile__ __uint128_t ticks;
extern char *__attribute__((unused)) __const cursor, (__attribute__((unused)) *handler)(int unused __attribute__((unused)));
__asm__(".text");;

struct __attribute__((packed)) packet {
    __extension__ union { wide number; byte bytes[8]; };
    unsigned kind : 3 __attribute__((packed)), spare : 5;
    struct {} nothing;;
    char tail[0] __attribute__((aligned(__alignof__(wide))));
} __attribute__((aligned));

enum __attribute__((packed)) mood { CALM __attribute__((deprecated)) = 0b10, CROSS };

_Static_assert(__builtin_offsetof(struct packet, bytes[2]) == 2 && __builtin_types_compatible_p(wide, long long));

__extension__ extern __inline __attribute__((__gnu_inline__)) wide next(arguments list) {
    return __builtin_va_arg(list, wide);
}

int walk(int step$, four vector) {
    __label__ again, done;
    static const char marks[8] = { [0 ... 3] = '\e' }, none[2] = {};
    __auto_type turn = 2.0iF + 1.5f128 + 1.0q + 3ui;
    void *place = step$ ? &&again : &&done;
    typeof(step$) copy = __extension__ ({ __typeof(step$) once = step$; once ?: 1; });
again: __attribute__((unused));
    switch (copy) {
    case 1 ... 9:
        copy += __real__ turn + __imag turn + __alignof copy;
        __attribute__((fallthrough));
    default:
        asm volatile("" : [out] "+r"(copy) : "r"(marks), "r"(none) : "memory", "cc");
        __asm__ goto("" :::: done);
    }
    vector = __builtin_convertvector(vector, four);
    if (__builtin_has_attribute(padded, aligned(8))) goto *place;
done:
    return copy;
}

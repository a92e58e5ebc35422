//go:build !purego

#include "textflag.h"

// The Go loops in lanes.go say what these compute.

// A constant of 32 bytes that repeats two 64-bit halves.
#define VECTOR(name, low, high) \
	DATA name+0(SB)/8, $low; \
	DATA name+8(SB)/8, $high; \
	DATA name+16(SB)/8, $low; \
	DATA name+24(SB)/8, $high; \
	GLOBL name(SB), RODATA|NOPTR, $32

VECTOR(nibbleCounts<>, 0x0302020102010100, 0x0403030203020201)
VECTOR(nibbles<>, 0x0f0f0f0f0f0f0f0f, 0x0f0f0f0f0f0f0f0f)
VECTOR(byteOnes<>, 0x0101010101010101, 0x0101010101010101)
VECTOR(wordOnes<>, 0x0001000100010001, 0x0001000100010001)
VECTOR(intOnes<>, 0x0000000100000001, 0x0000000100000001)
VECTOR(one<>, 0x3f8000003f800000, 0x3f8000003f800000)
VECTOR(third<>, 0x3eaaaaab3eaaaaab, 0x3eaaaaab3eaaaaab)
VECTOR(tenth<>, 0x3dcccccd3dcccccd, 0x3dcccccd3dcccccd)
VECTOR(bonusFrom<>, 0x3f332ca53f332ca5, 0x3f332ca53f332ca5) // 0.6999

// func addScaled(sums, x *float32, n int, scale float32)
TEXT ·addScaled(SB), NOSPLIT, $0-28
	MOVQ         sums+0(FP), DI
	MOVQ         x+8(FP), SI
	MOVQ         n+16(FP), CX
	VBROADCASTSS scale+24(FP), Y1
	XORQ         AX, AX

loop:
	VMOVUPS     (DI)(AX*4), Y0
	VFMADD231PS (SI)(AX*4), Y1, Y0
	VMOVUPS     Y0, (DI)(AX*4)
	ADDQ        $8, AX
	CMPQ        AX, CX
	JLT         loop
	VZEROUPPER
	RET

// func above(to *int32, values *float32, n int, limit float32) int
TEXT ·above(SB), NOSPLIT, $0-40
	MOVQ         to+0(FP), DI
	MOVQ         values+8(FP), SI
	MOVQ         n+16(FP), CX
	VBROADCASTSS limit+24(FP), Y1
	XORQ         AX, AX
	XORQ         R8, R8

loop:
	VCMPPS    $1, (SI)(AX*4), Y1, Y0
	VMOVMSKPS Y0, BX
	TESTL     BX, BX
	JNZ       found

next:
	ADDQ $8, AX
	CMPQ AX, CX
	JLT  loop
	VZEROUPPER
	MOVQ R8, ret+32(FP)
	RET

found:
	BSFL BX, DX
	ADDL AX, DX
	MOVL DX, (DI)(R8*4)
	INCQ R8
	LEAL -1(BX), DX
	ANDL DX, BX
	JNZ  found
	JMP  next

// With the sketch a at AX and the stride in DX, START sets Y8 to Y11 to a's Once,
// Twice, Excess and Inverse, and DX and BX to one and three strides in bytes.
#define START \
	VPBROADCASTD 0(AX), Y8; \
	VPBROADCASTD 4(AX), Y9; \
	VPBROADCASTD 8(AX), Y10; \
	VPBROADCASTD 16(AX), Y11; \
	VMOVDQU      nibbleCounts<>(SB), Y6; \
	VMOVDQU      nibbles<>(SB), Y7; \
	SHLQ         $2, DX; \
	LEAQ         (DX)(DX*2), BX

// COUNT replaces each byte of x with the number of its set bits.
#define COUNT(x, spare) \
	VPSRLW  $4, x, spare; \
	VPAND   Y7, x, x; \
	VPAND   Y7, spare, spare; \
	VPSHUFB x, Y6, x; \
	VPSHUFB spare, Y6, spare; \
	VPADDB  spare, x, x

// SHARED sets Y0 to the shared characters of the sketches at SI, and Y1 to their
// inverse lengths.
#define SHARED \
	VPAND      (SI), Y8, Y0; \
	VPAND      (SI)(DX*1), Y9, Y1; \
	COUNT(Y0, Y2); \
	COUNT(Y1, Y3); \
	VPADDB     Y1, Y0, Y0; \
	VPMADDUBSW byteOnes<>(SB), Y0, Y0; \
	VPMADDWD   wordOnes<>(SB), Y0, Y0; \
	VPMINUD    (SI)(DX*2), Y10, Y1; \
	VPADDD     Y1, Y0, Y0; \
	VCVTDQ2PS  Y0, Y0; \
	VMOVUPS    (SI)(DX*4), Y1

// FINISH adds the weight Y12 times the bounds Y0 less Y13 to the slack at DI,
// where Y1 is not 0, and steps on.
#define FINISH \
	VSUBPS      Y13, Y0, Y0; \
	VPSIGND     Y1, Y0, Y0; \
	VFMADD213PS (DI), Y12, Y0; \
	VMOVUPS     Y0, (DI); \
	ADDQ        $32, SI; \
	ADDQ        $32, DI; \
	SUBQ        $8, CX

// func boundEdits(slack *float32, planes *uint32, n, stride int, a *Sketch, weight, least float32)
TEXT ·boundEdits(SB), NOSPLIT, $0-48
	MOVQ         slack+0(FP), DI
	MOVQ         planes+8(FP), SI
	MOVQ         n+16(FP), CX
	MOVQ         stride+24(FP), DX
	MOVQ         a+32(FP), AX
	VBROADCASTSS weight+40(FP), Y12
	VBROADCASTSS least+44(FP), Y13
	START

loop:
	SHARED
	VMINPS Y1, Y11, Y2
	VMULPS Y2, Y0, Y0
	FINISH
	JGT    loop
	VZEROUPPER
	RET

// func boundJaro(slack *float32, planes *uint32, n, stride int, a *Sketch, weight, least float32, tenths uint32)
TEXT ·boundJaro(SB), NOSPLIT, $0-52
	MOVQ         slack+0(FP), DI
	MOVQ         planes+8(FP), SI
	MOVQ         n+16(FP), CX
	MOVQ         stride+24(FP), DX
	MOVQ         a+32(FP), AX
	VBROADCASTSS weight+40(FP), Y12
	VBROADCASTSS least+44(FP), Y13
	VBROADCASTSS tenths+48(FP), Y5
	VPBROADCASTD 12(AX), Y14
	VMOVUPS      one<>(SB), Y4
	START

loop:
	SHARED
	VADDPS      Y1, Y11, Y2
	VFMADD213PS Y4, Y2, Y0
	VMULPS      third<>(SB), Y0, Y0

	// With x the difference of two prefixes, (x-1) &^ x has the top bit set in
	// each byte before the first that differs.
	VPXOR      (SI)(BX*1), Y14, Y2
	VPSUBD     intOnes<>(SB), Y2, Y3
	VPANDN     Y3, Y2, Y2
	VPSRLD     $7, Y2, Y2
	VPAND      byteOnes<>(SB), Y2, Y2
	VPMADDUBSW Y5, Y2, Y2
	VPMADDWD   wordOnes<>(SB), Y2, Y2
	VCVTDQ2PS  Y2, Y2
	VMULPS     tenth<>(SB), Y2, Y2

	VCMPPS      $14, bonusFrom<>(SB), Y0, Y3
	VANDPS      Y3, Y2, Y2
	VSUBPS      Y0, Y4, Y3
	VFMADD231PS Y3, Y2, Y0
	FINISH
	JGT         loop
	VZEROUPPER
	RET

#include "textflag.h"

// Neither kernel fuses a product with a sum, so that each gives the same bits
// as its portable twin. In both, CX is the size of a row in bytes, DX the
// matrix, R10 its size in bytes, R8 the next row number and R9 how many remain.

// func dotsAVX(out, x, data []float32, rows []int32) bool
TEXT ·dotsAVX(SB), NOSPLIT, $0-97
	MOVQ out_base+0(FP), DI
	MOVQ x_base+24(FP), SI
	MOVQ x_len+32(FP), CX
	SHLQ $2, CX
	MOVQ data_base+48(FP), DX
	MOVQ data_len+56(FP), R10
	SHLQ $2, R10
	MOVQ rows_base+72(FP), R8
	MOVQ rows_len+80(FP), R9

row:
	MOVL   (R8), AX
	IMULQ  CX, AX
	CMPQ   AX, R10
	JAE    done
	ADDQ   DX, AX
	VXORPS Y0, Y0, Y0
	XORQ   BX, BX

lanes:
	VMOVUPS (SI)(BX*1), Y1
	VMULPS  (AX)(BX*1), Y1, Y1
	VADDPS  Y1, Y0, Y0
	ADDQ    $32, BX
	CMPQ    BX, CX
	JB      lanes

	VEXTRACTF128 $1, Y0, X1
	VADDPS       X1, X0, X0
	VMOVHLPS     X0, X0, X1
	VADDPS       X1, X0, X0
	VMOVSHDUP    X0, X1
	VADDSS       X1, X0, X0
	VMOVSS       X0, (DI)
	ADDQ         $4, DI
	ADDQ         $4, R8
	DECQ         R9
	JNZ          row

done:
	VZEROUPPER
	TESTQ R9, R9
	SETEQ ret+96(FP)
	RET

// func combineAVX(out, weights, data []float32, rows []int32) bool
TEXT ·combineAVX(SB), NOSPLIT, $0-97
	MOVQ out_base+0(FP), DI
	MOVQ out_len+8(FP), CX
	SHLQ $2, CX
	MOVQ weights_base+24(FP), SI
	MOVQ data_base+48(FP), DX
	MOVQ data_len+56(FP), R10
	SHLQ $2, R10
	MOVQ rows_base+72(FP), R8
	MOVQ rows_len+80(FP), R9

row:
	MOVL         (R8), AX
	IMULQ        CX, AX
	CMPQ         AX, R10
	JAE          done
	ADDQ         DX, AX
	VBROADCASTSS (SI), Y0
	XORQ         BX, BX

lanes:
	VMULPS  (AX)(BX*1), Y0, Y1
	VADDPS  (DI)(BX*1), Y1, Y1
	VMOVUPS Y1, (DI)(BX*1)
	ADDQ    $32, BX
	CMPQ    BX, CX
	JB      lanes

	ADDQ $4, SI
	ADDQ $4, R8
	DECQ R9
	JNZ  row

done:
	VZEROUPPER
	TESTQ R9, R9
	SETEQ ret+96(FP)
	RET

; Writes $D5 and then `length` nibbles. The routine is loaded behind
; `start`, which copies it to page 3, where its loop cannot cross a page.
;
; In:      X = slot*16, the motor on; length, nibbles
; Changes: A, Y

Q6L     = $C08C
Q6H     = $C08D
Q7L     = $C08E
Q7H     = $C08F
length  = $1000
nibbles = $1100

.import __TIMED_LOAD__, __TIMED_RUN__, __TIMED_SIZE__

.macro wait7
        pha
        pla
.endmacro

.code
start:  ldy #<__TIMED_SIZE__    ;@ entry
;@ assume [length] in 1..255
;@ assume [nibbles..nibbles+255] in $F9..$FF
@copy:  lda __TIMED_LOAD__-1,y
        sta __TIMED_RUN__-1,y
        dey
        bne @copy
        jmp write

.segment "TIMED"
.proc write
        php
        sei
        lda Q6H,x
        lda Q7L,x
        bmi locked
        lda #$D5
        sta Q7H,x       ;@ writes D5 (F[9-F]){1,255}
        ora Q6L,x       ;4   4
        wait7           ;7  11
        nop             ;2  13
next:   wait7           ;7  20
        bit $00         ;3  23
        lda nibbles,y   ;4  27
        sta Q6H,x       ;5  32
        ora Q6L,x       ;4   4
        iny             ;2   6
        cpy length      ;4  10
        bne next        ;3  13, or 12 on leaving
        jsr wait12      ;12 24
        nop             ;2  26
        nop             ;2  28
        lda Q7L,x       ;4  32
locked: lda Q6L,x
        plp
wait12: rts
.endproc

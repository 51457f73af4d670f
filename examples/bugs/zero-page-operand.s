* right.s, with LENGTH moved to page zero. The assembler picks
* the short form of CPY, which takes 3 cycles in place of 4.
*
* Rule:    write-interval
* Says:    31 cycles
* Mend:    write CPY: LENGTH, which forces the long form

Q6L      EQU $C08C
Q6H      EQU $C08D
Q7L      EQU $C08E
Q7H      EQU $C08F
LENGTH   EQU $06         ;how many nibbles, 1 to 255
NIBBLES  EQU $1100

         ORG $0300

WRITE    PHP             ;@ entry
;@ assume [LENGTH] in 1..255
;@ assume [NIBBLES..NIBBLES+255] in $F9..$FF
         SEI
         LDA Q6H,X
         LDA Q7L,X
         BMI LOCKED
         LDY #0
         LDA #$D5
         STA Q7H,X
         ORA Q6L,X       ;4   4
         PHA             ;3   7
         PLA             ;4  11
         NOP             ;2  13
NEXT     PHA             ;3  16
         PLA             ;4  20
         BIT $00         ;3  23
         LDA NIBBLES,Y   ;4  27
         STA Q6H,X       ;5  32  <- reported here
         ORA Q6L,X       ;4   4
         INY             ;2   6
         CPY LENGTH      ;4  10
         BNE NEXT        ;3  13, or 12 on leaving
         JSR WAIT12      ;12 24
         NOP             ;2  26
         NOP             ;2  28
         LDA Q7L,X       ;4  32
LOCKED   LDA Q6L,X
         PLP
WAIT12   RTS

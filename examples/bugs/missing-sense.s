* right.s, without the write-protect test. The test is not only
* for safety: it also puts the sequencer in a known state. From
* read mode, whether the stores meet its loads is down to luck.
*
* Rule:    write-start
* Mend:    LDA Q6H,X and LDA Q7L,X before the first store

Q6L      EQU $C08C
Q6H      EQU $C08D
Q7L      EQU $C08E
Q7H      EQU $C08F
LENGTH   EQU $1000       ;how many nibbles, 1 to 255
NIBBLES  EQU $1100

         ORG $0300

WRITE    PHP             ;@ entry
;@ assume [LENGTH] in 1..255
;@ assume [NIBBLES..NIBBLES+255] in $F9..$FF
         SEI
         LDA Q6L,X
         LDY #0
         LDA #$D5
         STA Q7H,X       ;<- reported here
         ORA Q6L,X       ;4   4
         PHA             ;3   7
         PLA             ;4  11
         NOP             ;2  13
NEXT     PHA             ;3  16
         PLA             ;4  20
         BIT $00         ;3  23
         LDA NIBBLES,Y   ;4  27
         STA Q6H,X       ;5  32
         ORA Q6L,X       ;4   4
         INY             ;2   6
         CPY LENGTH      ;4  10
         BNE NEXT        ;3  13, or 12 on leaving
         JSR WAIT12      ;12 24
         NOP             ;2  26
         NOP             ;2  28
         LDA Q7L,X       ;4  32
         LDA Q6L,X
         PLP
WAIT12   RTS

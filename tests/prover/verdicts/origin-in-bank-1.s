* args: --machine iigs
* expect: any
* why: The origin is in bank 1. Any verdict will do, but no internal error.
         USE timing
         PUT switches

         XC
 XC
 ORG $010300
WRITE    PHP
         SEI
         LDA Q6H,X
         LDA Q7L,X
         BMI DONE
         LDY #0
         LDA #$D5
         STA Q7H,X
         ORA Q6L,X       ;4   4
         DELAY 7         ;7  11
NEXT     DELAY 12        ;12 23
         LDA DATA,Y      ;4  27
         STA Q6H,X       ;5  32
         ORA Q6L,X       ;4   4
         INY             ;2   6
         CPY #4          ;2   8
         BNE NEXT        ;3  11, or 10 on leaving
         DELAY 18        ;18 28
         LDA Q7L,X       ;4  32
DONE     LDA Q6L,X
         PLP
         RTS
DATA     HEX AA96DEAA

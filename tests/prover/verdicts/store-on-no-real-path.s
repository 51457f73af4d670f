* expect: not-violated
* why: No two bytes have an even XOR and an odd sum, so SETUP never changes the count.
         ORG $800
WRITE    SEI
         LDA $C08D,X
         LDA #$D5
         STA $C08F,X
         CMP $C08C,X
         NOP
COUNT    LDY #4
DELAY    DEY
         BNE DELAY
         STA $C08D,X
         CMP $C08C,X
         JSR IDLE
         JSR IDLE
         LDA $C08E,X
IDLE     RTS
SETUP    LDA $06
         EOR $07
         STA $08
         LDA $06
         CLC
         ADC $07
         EOR #1
         ORA $08
         BNE DONE
         LDA #5
         STA COUNT+1
DONE     RTS

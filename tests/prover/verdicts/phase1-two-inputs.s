* expect: not-proved
* why: With [$06] = $5A and [$07] = $33 phase 1 is on, and nothing is written.
         ORG $800
WRITE    LDA $06
         EOR $07
         EOR #$69
         STA $08
         LDA $06
         CLC
         ADC $07
         EOR #$8D
         ORA $08
         BNE GO
         LDA $C083,X
GO       NOP
         SEI
         LDA $C08D,X
         LDA $C08E,X
         LDA #$D5
         STA $C08F,X
         CMP $C08C,X
         JSR IDLE
         JSR IDLE
         LDA $C08E,X
         LDA $C08C,X
IDLE     RTS

* expect: not-proved
* why: With [$06] = $5A and [$07] = $33 Q6 goes on too early, an error. Other inputs give only a warning on
*      that line.
         ORG $800
WRITE    LDA $06
         EOR $07
         STA $08
         LDA $06
         CLC
         ADC $07
         EOR #$8D
         STA $09
         LDA $08
         EOR #$69
         ORA $09
         TAY
         SEI
         LDA $C08D,X
         LDA $C08E,X
         LDA #$D5
         STA $C08F,X
         CMP $C08C,X
         CPY #0
         BEQ SENSE
         JSR IDLE
         JSR IDLE
SENSE    LDA $C08D,X
         JSR IDLE
         JSR IDLE
         LDA $C08E,X
IDLE     RTS

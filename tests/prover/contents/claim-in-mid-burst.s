* expect: violated
* says: has begun before
* why: With [$06] = $37 the burst has stored an $AA before it gets to the claim.
         ORG $800
MAIN     SEI
         LDA $C08D,X
         LDA $C08E,X
         LDA $06
         CMP #$37
         BNE ONE
         LDA #$AA
         STA $C08F,X
         CMP $C08C,X
         JSR IDLE
         NOP
         NOP
         NOP
         BIT $00
ONE      LDA #$D5
         STA $C08F,X ;@ writes D5
         CMP $C08C,X
         JSR IDLE
         JSR IDLE
         LDA $C08E,X
         RTS
IDLE     RTS

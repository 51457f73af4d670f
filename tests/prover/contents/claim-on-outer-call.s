* expect: violated
* says: nibble 1 is \$AA
* why: With [$06] = $37 the burst begins two calls below the claim, and stores $AA.
         ORG $800
MAIN     JSR PUT ;@ writes D5
         RTS
PUT      LDA $06
         CMP #$37
         BNE ONE
         JSR TWO
         RTS
ONE      SEI
         LDA $C08D,X
         LDA $C08E,X
         LDA #$D5
         STA $C08F,X
         CMP $C08C,X
         JSR IDLE
         JSR IDLE
         LDA $C08E,X
         RTS
TWO      SEI
         LDA $C08D,X
         LDA $C08E,X
         LDA #$AA
         STA $C08F,X
         CMP $C08C,X
         JSR IDLE
         JSR IDLE
         LDA $C08E,X
         RTS
IDLE     RTS

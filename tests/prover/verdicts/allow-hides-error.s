* expect: not-proved
* why: With [$06] = $5A phase 1 is on and nothing is written. `allow` never silences an error.
         ORG $800
WRITE    SEI
         LDA $06
         CMP #$5A
         BNE GO
         LDA $C083,X
GO       LDA $C08D,X
         LDA #$D5
         STA $C08F,X ;@ allow write-start
         CMP $C08C,X
         JSR IDLE
         JSR IDLE
         LDA $C08E,X
         LDA $C08C,X
IDLE     RTS

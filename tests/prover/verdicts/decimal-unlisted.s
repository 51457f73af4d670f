* expect: any
* lists: D = 0
* why: With D = 1, read here by PHP, the second store comes after 33 cycles. A proof has to list D = 0.
         ORG $800
WRITE    PHP
         PLA
         AND #$08
         TAY
         SEI
         LDA $C08D,X
         LDA $C08E,X
         LDA #$D5
         STA $C08F,X
         CMP $C08C,X
         JSR IDLE
         LDA #$AA
         CPY #0
         NOP
         NOP
         BEQ GO
         NOP
GO       STA $C08D,X
         CMP $C08C,X
         JSR IDLE
         JSR IDLE
         LDA $C08E,X
         LDA $C08C,X
IDLE     RTS

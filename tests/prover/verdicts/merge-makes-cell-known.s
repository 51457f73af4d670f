* expect: not-proved
* why: With [$08] = 0 the routine never writes $2300, so the pointer may reach it: 33 cycles.
         ORG $800
WRITE    LDY $08
         BEQ CHECK
         LDY #0
         STY $2300
         JMP JOIN
CHECK    LDY $2300
         BNE IDLE
JOIN     STA ($06),Y
         SEI
         LDA $C08D,X
         LDA $C08E,X
         LDA #$D5
         STA $C08F,X
         CMP $C08C,X
         JSR IDLE
         BIT $00
         LDY $2300
         LDA NIBS,Y
         STA $C08D,X
         CMP $C08C,X
         JSR IDLE
         JSR IDLE
         LDA $C08E,X
         LDA $C08C,X
IDLE     RTS
         DS $8F0-*
NIBS     DS 256,$96

* expect: not-proved
* why: INIT aims the pointer at INDEX, and WRITE stores A through it. With A = $20 the read of NIBS crosses
*      a page.
         ORG $800
INIT     LDA #INDEX
         STA $06
         LDA #/INDEX
         STA $07
         RTS
WRITE    LDY #0
         STA ($06),Y
         SEI
         LDA $C08D,X
         LDA $C08E,X
         LDA #$D5
         STA $C08F,X
         CMP $C08C,X
         JSR IDLE
         BIT $00
         LDY INDEX
         LDA NIBS,Y
         STA $C08D,X
         CMP $C08C,X
         JSR IDLE
         JSR IDLE
         LDA $C08E,X
         LDA $C08C,X
IDLE     RTS
INDEX    DFB 0
         DS $8F0-*
NIBS     DS 64,$96

* args: --strict
* expect: not-proved
* why: SYNC is no declared entry, and stores 25 cycles apart through shared subroutines.
         ORG $800
WRITE    JSR FIRST ;@ entry
         JSR PUT1
         JMP LAST
SYNC     JSR FIRST
         JSR PUT2
         JMP LAST
FIRST    NOP
         SEI
         LDA $C08D,X
         LDA $C08E,X
         LDA #$D5
         STA $C08F,X
         CMP $C08C,X
         RTS
PUT1     NOP
         NOP
         NOP
         BIT $00
PUT2     LDA #$AA
         STA $C08D,X
         CMP $C08C,X
         RTS
LAST     NOP
         JSR IDLE
         JSR IDLE
         LDA $C08E,X
         LDA $C08C,X
IDLE     RTS

* expect: not-proved
* why: FILL, which is no entry, stores any byte in BUF through a biased base, and then the read of NIBS
*      crosses a page.
         ORG $900
WRITE    NOP ;@ entry
         SEI
         LDA $C08D,X
         LDA $C08E,X
         LDA #$D5
         STA $C08F,X
         CMP $C08C,X
         JSR IDLE
         BIT $00
         LDY BUF
         LDA NIBS,Y
         STA $C08D,X
         CMP $C08C,X
         JSR IDLE
         JSR IDLE
         LDA $C08E,X
         LDA $C08C,X
IDLE     RTS
FILL     LDY #$FC
NEXT     LDA $2000,Y
         STA BUF+4-256,Y
         INY
         BNE NEXT
         RTS
BUF      HEX 00000000
NIBS     DS 256,$96

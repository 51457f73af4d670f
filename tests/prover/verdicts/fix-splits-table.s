* expect: violated
* after-fix: --entry SUM
* gives: "A": 232\b
* why: SUM reads HEAD and BODY as one table, so a fix must not part them.
         ORG $8A0
WRITE    NOP
         SEI
         LDA $C08D,X
         LDA $C08E,X
         LDA #$D5
         STA $C08F,X
         CMP $C08C,X
         LDY #0
         BIT $00
         NOP
NEXT     JSR IDLE
         LDA BODY,Y
         STA $C08D,X
         CMP $C08C,X
         INY
         CPY #8
         BNE NEXT
         JSR IDLE
         JSR IDLE
         LDA $C08E,X
         LDA $C08C,X
IDLE     RTS
SUM      LDA #0
         LDY #10
ADD      EOR HEAD,Y
         DEY
         BPL ADD
         RTS
         DS $8F9-*
HEAD     HEX D5AAAD
BODY     HEX 96979A9B9D9E9FA6

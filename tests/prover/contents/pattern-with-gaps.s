* expect: violated
* why: The burst is FF alone, and the pattern goes on after its first wide gap.
         ORG $800
         SEI
         LDA $C08D,X
         LDA $C08E,X
         LDA #$FF
         STA $C08F,X ;@ writes FF  D5 AA  the marks
         CMP $C08C,X
         LDY #5
L DEY
         BNE L
         LDA $C08E,X
         RTS

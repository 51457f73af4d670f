* expect: not-proved
* why: The poll comes round every 150 cycles or so.
         ORG $800
READ     LDY #0
POLL     LDA $C08C,X
         BMI GOT
         LDA #5
         JSR $FCA8
         JMP POLL
GOT      STA $2000,Y
         INY
         BNE POLL
         RTS

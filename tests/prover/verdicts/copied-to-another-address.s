* expect: violated
* says: goes from page \$21 to \$20FD
* why: The writer is assembled for $3000 but copied to $20EA, where its delay loop crosses a page.
         ORG $800
MAIN     LDY #0
COPY     LDA IMAGE,Y
         STA $20EA,Y
         INY
         CPY #END-RUN
         BNE COPY
         JMP $20EA
IMAGE
         ORG $3000
RUN      LDY #4
         SEI
         LDA $C08D,X
         LDA $C08E,X
         LDA #$D5
         STA $C08F,X
         CMP $C08C,X
         NOP
         NOP
WAIT     DEY
         BNE WAIT
         STA $C08D,X
         CMP $C08C,X
         LDY #5
LAST     DEY
         BNE LAST
         LDA $C08E,X
         RTS
END

* expect: not-proved
* says: copy is not seen to reach
* why: The loop ends before Y is 0, so the first byte of the writer is never copied.
         ORG $800
MAIN     LDY #END-RUN-1
COPY     LDA IMAGE,Y
         STA $2000,Y
         DEY
         BNE COPY
         JMP RUN
IMAGE
         ORG $2000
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
         JSR IDLE
         JSR IDLE
         LDA $C08E,X
IDLE     RTS
END

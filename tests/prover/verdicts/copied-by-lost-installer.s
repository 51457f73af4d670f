* args: --entry RUN
* expect: proved
* lists: has been copied from
* why: The installer cannot be followed to its end, but its store to RUN,Y is the copy and no patch.
         ORG $800
MAIN     LDY #0
COPY     LDA IMAGE,Y
         STA RUN,Y
         INY
         CPY #END-RUN
         BNE COPY
         JMP ($06)
IMAGE
         ORG $2000
RUN      LDY COUNT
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
COUNT    DFB 4
END

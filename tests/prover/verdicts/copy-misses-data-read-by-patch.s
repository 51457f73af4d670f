* args: --dialect merlin
* expect: not-proved
* says: copy is not seen to reach
* why: The count is never copied, and a patched operand reads it before it is set.
         ORG $800
MAIN     LDY #END-RUN-2
COPY     LDA IMAGE,Y
         STA RUN,Y
         DEY
         BPL COPY
         LDA #<COUNT
         STA RUN+1
         LDA #>COUNT
         STA RUN+2
         JSR RUN
         LDA #4
         STA COUNT
         RTS
IMAGE
         ORG $2000
RUN      LDY $FFFF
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

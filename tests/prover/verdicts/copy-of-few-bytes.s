* args: --dialect merlin
* expect: proved
* why: Four of the part's five bytes are copied, and the installer sets the fifth.
         ORG $800
MAIN     LDY #3
COPY     LDA IMAGE,Y
         STA PAUSE,Y
         DEY
         BPL COPY
         LDA #4
         STA COUNT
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
         JSR PAUSE
         JSR IDLE
         LDA $C08E,X
IDLE     RTS
IMAGE
         ORG $300
PAUSE    NOP
         NOP
         NOP
         RTS
COUNT    DFB 4
END

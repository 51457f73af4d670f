* expect: not-proved
* why: It keeps every nibble until DE and takes 44 cycles over each, so it is no hunt, and loses data.
         ORG $800
READ     LDY #0
POLL     LDA $C08C,X
         BPL POLL
         CMP #$DE
         BEQ DONE
         STA $2000,Y
         JSR DONE
         JSR DONE
         INY
         BNE POLL
DONE     RTS

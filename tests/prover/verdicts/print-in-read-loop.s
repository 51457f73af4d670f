* expect: not-proved
* why: PRBYTE takes far over 100 cycles, so nibbles are lost.
         ORG $800
DUMP     LDY #0
POLL     LDA $C08C,X
         BPL POLL
         JSR $FDDA
         INY
         BNE POLL
         RTS

* expect: proved
* never: read-gap
* why: A loop that passes over the syncs may start at any time, as a hunt may.
         ORG $800
FIND     LDA $C08E,X
ANY      LDA $C08C,X
         BPL ANY
         JSR IDLE
         JSR IDLE
         JSR IDLE
SYNC     LDA $C08C,X
         BPL SYNC
         CMP #$FF
         BEQ SYNC
IDLE     RTS

* expect: violated
* why: Q7 is left on. Every page is written, so the witness has no free page at which to aim the pointer.
         ORG $800
]PAGE    = $B00
         LUP $B5
         STA ]PAGE
]PAGE    = ]PAGE+$100
         --^
         LDA $C08D,X
         STA $C08F,X
         CMP $C08C,X
         LDA ($06),Y
         RTS

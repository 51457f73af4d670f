* args: --machine iigs
* expect: any
* lists: MHz|C036|CYAREG
* why: With [$C036] = $80 the processor runs at 2.8 MHz. A proof has to list the speed, whatever other facts
*      there are.
;@ assume IWM = 0
;@ assume slot = 7
         ORG $800
WRITE    NOP
         SEI
         LDA $C08D,X
         LDA $C08E,X
         LDA #$D5
         STA $C08F,X
         CMP $C08C,X
         JSR IDLE
         PHA
         PLA
         NOP
         LDA #$AA
         STA $C08D,X
         CMP $C08C,X
         JSR IDLE
         JSR IDLE
         LDA $C08E,X
         LDA $C08C,X
IDLE     RTS

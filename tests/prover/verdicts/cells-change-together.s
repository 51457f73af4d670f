* expect: not-violated
* why: Two cells change together, and their difference stays right.
         ORG $800
;@ entry
WRITE    LDA M1
         SEC
         SBC M2
         TAY
         SEI
         LDA $C08D,X
         LDA #$D5
         STA $C08F,X
         CMP $C08C,X
         NOP
DLY      DEY
         BNE DLY
         NOP
         STA $C08D,X
         CMP $C08C,X
         JSR IDLE
         JSR IDLE
         LDA $C08E,X
IDLE     RTS
M1       DFB 4
M2       DFB 0
SET      LDA #5
         STA M1
         LDA #1
         STA M2
         RTS

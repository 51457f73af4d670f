* expect: violated
* after-fix: --set 'A = $AA'
* gives: "nibbles": "D5AA"
* why: Padding between the label VALUE and its LDA would make STA VALUE+1 patch the padding.
PUT1     MAC
         STA $C08D,X
         CMP $C08C,X
         <<<
         ORG $800
WRITE    STA VALUE+1
         SEI
         LDA $C08D,X
         LDA $C08E,X
         LDA #$D5
         STA $C08F,X
         CMP $C08C,X
         JSR IDLE
         NOP
         NOP
         NOP
VALUE    LDA #$FF
         PUT1
         JSR IDLE
         JSR IDLE
         LDA $C08E,X
         LDA $C08C,X
IDLE     RTS

* args: --strict
* expect: proved
* why: The hunt times out and the caller starts it again. The lost nibble is harmless.
SLOT = $10
HERE = $11
WANT = $12
STEPS = $13
CLOCK = $14
TRIES = $16
SEEN = $17
GOAL = $18
         ORG $800
LOOK     STX SLOT
         LDA #48
         STA TRIES
:AGAIN   LDX SLOT
         JSR FIND
         BCC :GOT
         DEC TRIES
         BPL :AGAIN
:GOT     RTS
FIND     LDY #$FE
         STY STEPS
:HUNT    INY
         BNE :A
         INC STEPS
         BEQ :FAIL
:A       LDA $C08C,X
         BPL :A
         CMP #$D5
         BNE :HUNT
         NOP
:B       LDA $C08C,X
         BPL :B
         CMP #$AA
         BNE :HUNT
         NOP
:C       LDA $C08C,X
         BPL :C
         STA SEEN
         CLC
         RTS
:FAIL    SEC
         RTS

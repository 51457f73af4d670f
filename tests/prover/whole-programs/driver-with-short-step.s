* args: --assume '[SLOT] = slot*16' --strict
* expect: violated
* says: for a step
* why: budget-driver.s, with a ramp whose last steps are too short.
SLOT = $10
HERE = $11
WANT = $12
STEPS = $13
CLOCK = $14
TRIES = $16
SEEN = $17
GOAL = $18
         ORG $800
DRIVER   LDX SLOT
         LDA $C089,X
         LDA #0
         STA STEPS
         STA CLOCK
         LDA #$E0
         STA CLOCK+1
AGAIN    LDA GOAL
         ASL
         STA WANT
         JSR MOVE
:SPINUP  LDA #1
         JSR PAUSE
         LDA CLOCK+1
         BMI :SPINUP
         LDA #40
         STA TRIES
:LOOK    LDX SLOT
         JSR FIND
         BCS :MISS
         LDA SEEN
         CMP #$96
         BNE :MISS
         JMP WRITE
:MISS    DEC TRIES
         BNE :LOOK
         LDA #90
         STA HERE
         LDA #0
         STA WANT
         JSR MOVE
         JMP AGAIN
MOVE     LDA HERE
         CMP WANT
         BEQ :DONE
         PHA
         BCC :UP
         DEC HERE
         DEC HERE
:UP      INC HERE
         LDA HERE
         SEC
         JSR COIL
         LDY STEPS
         CPY #7
         BCS :FAST
         INC STEPS
:FAST    LDA RAMP,Y
         JSR PAUSE
         PLA
         CLC
         JSR COIL
         LDA RAMP,Y
         JSR PAUSE
         JMP MOVE
:DONE    LDY #0
         STY STEPS
         CLC
COIL     AND #3
         ROL
         ORA SLOT
         TAX
         LDA $C080,X
         LDX SLOT
         RTS
PAUSE    LDX #18
:SPIN    DEX
         BNE :SPIN
         INC CLOCK
         BNE :SAME
         INC CLOCK+1
:SAME    SEC
         SBC #1
         BNE PAUSE
         RTS
RAMP     DFB 90,70,55,45,40,36,34,20
         DS \
FIND     LDY #0
:HUNT    DEY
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
WRITE    SEI
         LDA $C08D,X
         LDA $C08E,X
         LDA #$FF
         STA $C08F,X
         CMP $C08C,X
         LDY #8
         BIT $00
:NEXT    JSR :IDLE
         NOP
         NOP
         LDA #$D7
         STA $C08D,X
         CMP $C08C,X
         DEY
         BNE :NEXT
         JSR :IDLE
         JSR :IDLE
         LDA $C08E,X
         LDA $C08C,X
:IDLE    RTS

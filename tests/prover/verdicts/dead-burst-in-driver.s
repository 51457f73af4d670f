* args: --entry DRIVER --assume '[SLOT] = slot*16'
* expect: not-violated
* why: ($30+$31)-$31 always equals $30, so BAD never runs.
SLOT = $10
HERE = $11
WANT = $12
STEPS = $13
CLOCK = $14
TRIES = $16
SEEN = $17
GOAL = $18
         ORG $800
DRIVER   NOP
]PAGE    = $4000
         LUP 8
         LDY #0
]NEXT    LDA ]PAGE,Y
         LSR
         ROL ]PAGE+$1000
         LSR
         STA ]PAGE+$2000,Y
         INY
         BNE ]NEXT
]PAGE    = ]PAGE+$100
         --^
         LDX SLOT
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
RAMP     DFB 90,70,55,45,40,36,34,32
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
WRITE    CLC
         LDA $30
         ADC $31
         SEC
         SBC $31
         CMP $30
         BEQ :OK
         JMP BAD
:OK      SEI
         LDA $C08D,X
         LDA #$D5
         STA $C08F,X
         CMP $C08C,X
         LDY COUNT
:D       DEY
         BNE :D
         STA $C08D,X
         CMP $C08C,X
         JSR IDLE
         JSR IDLE
         LDA $C08E,X
IDLE     RTS
BAD      SEI
         LDA $C08D,X
         LDA #$D5
         STA $C08F,X
         CMP $C08C,X
         JSR IDL2
         STA $C08D,X
         CMP $C08C,X
         JSR IDL2
         JSR IDL2
         LDA $C08E,X
IDL2     RTS
COUNT    DFB 4

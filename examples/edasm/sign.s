* Writes 256 syncs and a signature, in EDASM's syntax. Note that
* #> is the low byte here and #< the high one, unlike Merlin.
*
* In:      X = slot*16, the motor on
* Out:     C = 1 if the disk is write protected
* Changes: A, Y, PTR
* Place:   within one page, which IFNE and FAIL enforce
*
* A timed line gives its cycles, then the total since the last
* store.
*
         INCLUDE switches.s
PTR      EQU $06
*
         ORG $0300
SIGN     PHP             ;@ entry
         SEI
         LDA #>MARK
         STA PTR
         LDA #<MARK
         STA PTR+1
         LDA Q6H,X
         LDA Q7L,X
         BMI LOCKED
         LDY #255
         LDA #$FF
         STA Q7H,X       ;@ writes FF*256 D5 AA B7 DE AA EB
         ORA Q6L,X       ;4   4
         BIT PTR         ;3   7
         NOP             ;2   9
SYNC     JSR WAIT12      ;12 21
         JSR WAIT12      ;12 33
         NOP             ;2  35
         STA Q6H,X       ;5  40
         ORA Q6L,X       ;4   4
         DEY             ;2   6
         BNE SYNC        ;3   9, or 8 on leaving
         JSR WAIT12      ;12 20
         PHA             ;3  23
         PLA             ;4  27
         BIT PTR         ;3  30  the last sync gets 40
NEXT     LDA (PTR),Y     ;5  27
         STA Q6H,X       ;5  32
         ORA Q6L,X       ;4   4
         PHA             ;3   7
         PLA             ;4  11
         NOP             ;2  13
         NOP             ;2  15
         INY             ;2  17
         CPY #6          ;2  19
         BNE NEXT        ;3  22, or 21
         PHA             ;3  24
         PLA             ;4  28
         LDA Q7L,X       ;4  32
         PLP
         CLC
WAIT12   RTS
LOCKED   LDA Q6L,X
         PLP
         SEC
         RTS
MARK     DFB $D5,$AA,$B7,$DE,$AA,$EB
*
         IFNE *-1!SIGN/256
         FAIL 2,'SIGN crosses a page'
         FIN

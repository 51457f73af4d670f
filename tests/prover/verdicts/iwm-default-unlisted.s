* args: --machine iigs
* expect: any
* lists: IWM =
* why: With IWM = $0F the routine returns with Q7 on. A proof has to list the mode.
         ORG $800
TEST     LDA $C0ED
         LDA $C0EE
         AND #$1F
         BEQ DONE
         LDA $C0EF
DONE     RTS

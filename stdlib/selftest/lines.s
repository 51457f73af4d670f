* SEL35 and its neighbours, with nothing that calls them.

         PUT switches
         PUT disk.defs

         ORG $0800

         PUT iwm.drive

" Vim syntax for SOL and Atlas SOL. No keyword is reserved, so in SOL only those in lower case are
" coloured; a text with an upper-case PROCESS is coloured in either case.
if exists('b:current_syntax')
  finish
endif
scriptencoding utf-8

let s:is_atlas = !search('←\|:=\|<-\|\[', 'cnw') && search('\C\<PROCESS\>', 'cnw')
execute 'syntax case' (search('\C\<PROCESS\>', 'cnw') ? 'ignore' : 'match')

syntax keyword solStructure begin end process procedure
syntax keyword solType integer real facility store table set parameter transaction monitor accumulate
syntax keyword solControl if then else while for step until do go to goto within otherwise
syntax keyword solStatement wait seize release enter leave cancel stop new tabulate in output read write
syntax keyword solStatement activate reactivate passivate at delay prior before after put into remove
syntax keyword solStatement clear reset report trace line double page dump code
syntax keyword solOperator and or not div mod busy full empty idle terminated
syntax keyword solFunction time random current none pr abs max min sqrt ln exp sin cos arctan entier sign
syntax keyword solFunction normal exponential poisson geometric uniform triangular erlang gamma lognormal
syntax keyword solFunction weibull first last suc pred cardinal evtime nextev
syntax match solOperator /[←≠≤≥¬∧∨×÷↑]\|\.\(EQ\|NE\|LT\|LE\|GT\|GE\|AND\|OR\|NOT\)\./
syntax match solNumber /\<\d\+\(\.\d\+\)\=\([eE][-+]\=\d\+\)\=\>/
syntax match solComment /%.*/ contains=@Spell

if s:is_atlas
  syntax match solComment /\<comment\>[^;π#]*/ contains=@Spell
  syntax match solString /\([[:alnum:])]\)\@<!'[^']*'/
else
  syntax region solComment start=/\<comment\>/ end=/;/ contains=@Spell
  syntax match solString /#[^#]*#\|"[^"]*"/
  syntax sync fromstart
endif

highlight default link solStructure Structure
highlight default link solType Type
highlight default link solControl Conditional
highlight default link solStatement Statement
highlight default link solOperator Operator
highlight default link solFunction Function
highlight default link solNumber Number
highlight default link solString String
highlight default link solComment Comment

let b:current_syntax = 'sol'

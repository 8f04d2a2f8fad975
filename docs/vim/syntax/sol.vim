" Vim syntax for SOL and Atlas SOL. No keyword is reserved, so in SOL only those in lower case are
" coloured; a text with an upper-case PROCESS is coloured in either case.
if exists('b:current_syntax')
  finish
endif
scriptencoding utf-8

let s:is_atlas = !search('←\|:=\|<-\|\[', 'cnw') && search('\C\<PROCESS\>', 'cnw')
execute 'syntax case' (search('\C\<PROCESS\>', 'cnw') ? 'ignore' : 'match')

syntax keyword solStructure begin end process procedure extends
syntax keyword solType integer real facility store table set parameter transaction monitor accumulate
syntax keyword solType figure category calendar
syntax keyword solControl if then else while for step until do go to goto within otherwise
syntax keyword solStatement wait seize release enter leave cancel stop new tabulate in output read write
syntax keyword solStatement activate reactivate passivate at delay prior before after put into remove
syntax keyword solStatement clear reset report trace line double page dump code divert suspend resume find
syntax keyword solStatement any where by overtaking during
syntax keyword solOperator and or not div mod busy full empty idle terminated open suspended is
syntax keyword solFunction time random current none pr abs max min sqrt ln exp sin cos arctan entier sign
syntax keyword solFunction normal exponential poisson geometric uniform triangular erlang gamma lognormal
syntax keyword solFunction weibull first last suc pred cardinal evtime nextev size discrete beta pert binomial
syntax keyword solFunction interarrival elapsed sum
syntax keyword solConstant true false nanoseconds microseconds milliseconds seconds minutes hours days
syntax keyword solConstant weeks years units
syntax keyword solFigure contained capacity waiting holder first count mean min max sum stddev utilization
syntax keyword solFigure contained seizes enters entries interrupts timeouts mean_queue max_queue mean_wait
syntax keyword solFigure contained max_wait mean_stay mean_capacity downtime remaining
syntax match solFigure /\<\(wait_\)\=\(p\|within_\)\d\+\(_\d\+\)\=\>/ contained
syntax match solDot /\./ nextgroup=solFigure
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
highlight default link solConstant Constant
highlight default link solFigure Identifier
highlight default link solNumber Number
highlight default link solString String
highlight default link solComment Comment

let b:current_syntax = 'sol'

" Solidity has the same ending, so the text decides.
autocmd BufRead *.sol if search('\c^\s*\(begin\s\+\)\=process\>', 'cnw') && !search('^\s*pragma\>', 'cnw') | set filetype=sol | endif

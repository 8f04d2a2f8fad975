comment Signs after operators, real remainders and the forms of numbers;
begin process P; begin
  output 2 × -3↑2, 2↑-2, 1 − −2, 1 + -3, 7 mod -3, -4.5 mod 2 + 2;
  output 1e6, 2.5e-3, .5, 1E20, -0.0;
  output -7.4 ÷ 2, 10↑2, (-0.5) mod 1
end end.

"""CalComp's basic subroutines. Lengths are inches, and arguments keep their FORTRAN order."""

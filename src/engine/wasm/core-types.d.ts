// The AssemblyScript types that appear in the files which the host shares with the core.
type i32 = number;
type usize = number;

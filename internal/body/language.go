package body

import (
	"cmp"
	"slices"
	"strings"
)

var (
	// languages are the first words of the names of Notion's languages.
	languages = strings.Fields(`abap abc agda arduino ascii assembly bash basic bnf c c# c++ clojure coffeescript coq css dart dhall diff docker
		ebnf elixir elm erlang f# flow fortran gherkin glsl go graphql groovy haskell hcl html idris java javascript json julia kotlin
		latex less lisp livescript llvm lua makefile markdown markup matlab mathematica mermaid nix notion objective-c ocaml pascal perl php
		powershell prolog protobuf purescript python r racket reason ruby rust sass scala scheme scss shell smalltalk solidity sql
		swift toml txt typescript vb.net verilog vhdl visual webassembly xml yaml`)
	languageAliases = map[string]string{
		"py": "python", "ts": "typescript", "js": "javascript", "rb": "ruby", "md": "markdown", "sh": "shell", "yml": "yaml", "golang": "go",
		"cpp": "c++", "csharp": "c#", "dockerfile": "docker", "plain": "txt", "plaintext": "txt", "text": "txt",
	}
)

// sameLanguage allows for short names, and for Notion calling JavaScript whatever it does not know.
func sameLanguage(want, got string) bool {
	want, got = languageOf(want), languageOf(got)
	return want == got || (got == "javascript" && !slices.Contains(languages, want))
}

func languageOf(info string) string {
	name, _, _ := strings.Cut(strings.ToLower(info), " ")
	return cmp.Or(languageAliases[name], name)
}

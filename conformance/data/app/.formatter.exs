# Ecto's and Phoenix's rules cannot be imported, because Mix does not know them as dependencies here.
[
  inputs: ["*.exs", "{config,lib,priv,test}/**/*.{ex,exs}"],
  locals_without_parens:
    for(
      name <-
        ~w(add belongs_to create delete field get has_many live pipe_through plug post put resources socket)a,
      do: {name, :*}
    )
]

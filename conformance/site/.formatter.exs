# Phoenix's own rules cannot be imported, because Mix does not know it as a dependency here.
[
  inputs: ["*.exs", "{config,lib,test}/**/*.{ex,exs}"],
  locals_without_parens: [
    attr: :*,
    delete: :*,
    embed_templates: :*,
    get: :*,
    live: :*,
    match: :*,
    pipe_through: :*,
    plug: :*,
    post: :*,
    resources: :*,
    slot: :*,
    socket: :*
  ]
]

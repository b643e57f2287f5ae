from banco.cli.main import main

raise SystemExit(main())

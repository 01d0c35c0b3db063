from weighpoint.cli import main

raise SystemExit(main())

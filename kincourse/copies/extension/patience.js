// anywidget gives a demo up for good if it takes 2 s to load, as it can while a slow computer is
// typesetting the chapter. It has no setting for that, so that one time limit is lengthened.

const timeout = AbortSignal.timeout.bind(AbortSignal);
AbortSignal.timeout = (time) => timeout(time === 2000 ? 120_000 : time);

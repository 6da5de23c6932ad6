import fc from 'fast-check';
import { Deck } from '../../src/core/deck';
import { UspError } from '../../src/core/errors';
import { forCopy, translateCsh } from '../../src/legacy/csh/translate';
import { guessDialect, interpreterOf, mendJob } from '../../src/legacy/job-text';
import { CSH_JOBS, SYNOPSIS } from '../support/csh-jobs';

test.each([
  ['#! /bin/csh -f  # old', { program: '/bin/csh', flags: ['-f'], line: 0 }],
  ['#!/usr/bin/env -S bash -e', { program: 'bash', flags: ['-e'], line: 0 }],
  ['\n#!!! Line 7 !!!\n#!/bin/ksh', { program: '/bin/ksh', flags: [], line: 2 }],
  ['cat > inner << END\n#!/bin/csh', undefined],
])('the interpreter of %j', (text, expected) => expect(interpreterOf(text.split('\n'))).toEqual(expected));

test.each([
  ['set line = 7', 'csh'],
  ['miror -Na >! b', 'csh'],
  ['miror -Na -Ob\nexit $status', 'csh'],
  ['miror -Na -Ob\nstatus=$?\nexit $status', 'sh'],
  ['set -e\n# setenv A b', 'sh'],
  ['cat > inner << END\nsetenv A b\nEND', 'sh'],
])('%j is for %s', (text, dialect) => expect(guessDialect(text.split('\n'))).toBe(dialect));

test('a damaged job keeps its line numbers, and gives a script or a message, never a crash', () => {
  const pieces = ['', ' ', '\n', '\\\n', '(', ')', '"', "'", '`', '$', '=', '<<', '>', ';', '|', '\u2028', '\nend\n'];
  const edit = fc.tuple(fc.nat(), fc.nat(12), fc.constantFrom(...pieces));
  const job = fc.constantFrom(SYNOPSIS, ...CSH_JOBS.map(([, script]) => script));
  fc.assert(
    fc.property(job, fc.array(edit, { maxLength: 4 }), (clean, edits) => {
      const damage = (text, [at, cut, put]) =>
        text.slice(0, at % text.length) + put + text.slice((at % text.length) + cut);
      const deck = new Deck('job', edits.reduce(damage, clean));
      const script = mendJob(
        deck.lines.map(({ raw }) => raw),
        'csh',
      );
      expect(forCopy(script, undefined).split('\n')).toHaveLength(deck.lines.length + 1);
      try {
        translateCsh(script, deck);
      } catch (error) {
        if (!(error instanceof UspError)) throw error;
      }
    }),
    { numRuns: 5000 },
  );
});

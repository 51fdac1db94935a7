import t from 'tap';
import { findPreposition, prepositionName } from '../../../../runtime/moo/world/prepositions.ts';

function found(text) {
  const place = findPreposition(text.split(' '));
  return place && [prepositionName(place.preposition).split('/')[0], place.start, place.end];
}

t.test('the earliest preposition is found, in any case', async (t) => {
  t.same(found('lamp IN Front of chest with key'), ['in front of', 1, 4]);
  t.same(found('lamp in front'), ['in', 1, 2]);
  t.same(found('out lamp out of chest'), ['out of', 2, 4]);
  t.equal(found('constructor out'), null);
});

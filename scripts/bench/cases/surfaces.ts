// Maps for other packages, and a cube's values along a horizon, against reading the cube.
import { compare, type Cases, type Peer } from '../compare';
import { writeBoth, writeCube } from '../inputs';
import { once, usp } from '../measure';

const TIES = '--tie=1,1,456000,6780000 --tie=1,2,456020,6780015 --tie=2,1,455985,6780020';

const cases: Cases = {
  surfaces({ scale, turns }) {
    writeBoth(writeCube, 'cube', scale);
    const search = `mapextract -Ncube.sgy -val2000 --match=ge ${TIES}`;
    once(usp(search, 'top.gri'));
    const cat: Peer = ['cat', { words: ['cat', 'cube.sgy'] }];
    const along = `mapextract -Ncube.sgy --along=top.gri --window=40 --statistic=rms ${TIES}`;
    return [
      ...compare('mapextract to GeoTIFF', usp(search, 'map.tif'), [cat], turns),
      ...compare('mapextract --along, RMS', usp(along, 'map.usp'), [cat], turns),
    ];
  },
};

export default cases;
